// A link's address: ?panel=KEY, and the work in the fragment. A login form drops the fragment, so on a server that may
// have one the query also holds a marker, which tells that there was a fragment.
const MARKER = "link";
const underVoila = () => Boolean(document.body.dataset.voila);
const mayAskLogin = () => !document.querySelector("script[data-app]");
const panelIn = (url) => new URL(url).searchParams.get("panel") ?? "";
const linkIn = (url) => new URL(url).hash.match(/^#(pgnb\d+=.{0,20000})/)?.[1] ?? "";
const linkWentMissing = () => new URL(location).searchParams.has(MARKER) && !linkIn(location);

const withPlace = (address, panel, link, marked = mayAskLogin()) => {
  const url = Object.assign(new URL(address), { hash: link });
  for (const name of ["token", MARKER]) url.searchParams.delete(name);
  panel ? url.searchParams.set("panel", panel) : url.searchParams.delete("panel");
  if (link && marked) url.searchParams.set(MARKER, "1");
  return url;
};

// The login page still has the fragment, and stands just before this page in the tab's history.
const recoverLink = () => {
  const here = window.navigation?.currentEntry?.index ?? 0, [load] = performance.getEntriesByType("navigation");
  const arriving = load?.type === "navigate" || load?.redirectCount > 0; // a hub's waiting page reloads itself to get here
  if (linkIn(location) || here < 1 || !arriving) return;
  for (const { url } of navigation.entries().slice(0, here).reverse()) {
    if (!url || !/\/(hub\/|login\/?$)/.test(new URL(url).pathname)) return;
    if (linkIn(url)) return history.replaceState(null, "", withPlace(location, panelIn(location), linkIn(url)));
  }
};
