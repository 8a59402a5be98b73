// The bar that offers a panel's link. The address is built afresh, so it never holds a token.
const APP = "http://127.0.0.1:8866/";

// The notebook's path on its server; undefined where Voila serves one notebook alone.
const notebookPath = (model) => {
  const path = model.widget_manager?.context?.path;
  if (path && !underVoila()) return path.split("/").map(encodeURIComponent).join("/");
  return location.pathname.match(/\/(?:voila\/render|(?:lab|doc)\/(?:workspaces\/[^/]+\/)?tree|notebooks)\/(.*)/)?.[1];
};

// Where this server has a workbench, from its base; `relative` is the way to one from the notebook's folder.
const workbenchPath = (notebook, relative, inWorkbench) => {
  if (notebook === undefined) return inWorkbench && underVoila() ? "" : undefined;
  const folders = notebook.split("/").slice(0, -1), steps = relative.split("/"), up = steps.lastIndexOf("..") + 1;
  if (relative && up <= folders.length) return ["voila/render", ...folders.slice(0, folders.length - up), ...steps.slice(up).map(encodeURIComponent)].join("/");
  return inWorkbench ? `voila/render/${notebook}` : undefined;
};

const linkTo = (model, el, { share, panel, launcher, workbench }) => {
  const path = workbenchPath(notebookPath(model), workbench, el.closest(".pg-workbench"));
  if (path === undefined) return [withPlace(APP, panel, share, false), " This server has no workbench.ipynb, so the link opens where “pgnb app” is running."];
  if (launcher) return [`${launcher}?urlpath=${encodeURIComponent(`${path}?panel=${panel}&${MARKER}=1#${share}`)}`, ""];
  const base = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}").baseUrl ?? "/";
  const url = withPlace(location.origin + base.replace(/\/user\/[^/]+\/.*/, "/hub/user-redirect/") + path, panel, share);
  return [url, /^(127\.|localhost$)/.test(location.hostname) ? " It opens where pgnb runs at this same address." : ""];
};

const offerLink = async (model, el, message) => {
  const [url, where] = linkTo(model, el, message);
  const field = make("input", { type: "text", readOnly: true, value: url, ariaLabel: "Link" }), words = make("span", {}, `Copy this link.${where}`);
  el.replaceChildren(make("div", { className: "pg-good pg-bar pg-link", role: "status" }, words, field, button("Close", "Close this bar.", () => el.replaceChildren())));
  if (await navigator.clipboard?.writeText(field.value).then(() => true, () => false)) words.textContent = `Link copied.${where}`;
  else field.select();
};
