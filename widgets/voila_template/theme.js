// The switch between Voila's two themes. The address's ?theme= comes first, then the browser's last choice.
(() => {
  const KEY = "pgnb/1/theme", sheet = document.querySelector("link[href*='static/theme-']");
  const isDark = () => document.body.dataset.jpThemeLight === "false";
  const show = (dark) => {
    if (!sheet || dark === isDark()) return;
    sheet.href = sheet.href.replace(/theme-\w+\.css.*/, `theme-${dark ? "dark" : "light"}.css`);
    Object.assign(document.body.dataset, { jpThemeLight: !dark, jpThemeName: `JupyterLab ${dark ? "Dark" : "Light"}` });
    document.body.classList.replace(dark ? "theme-light" : "theme-dark", dark ? "theme-dark" : "theme-light");
  };
  try {
    if (!new URL(location).searchParams.has("theme") && localStorage.getItem(KEY)) show(localStorage.getItem(KEY) === "dark");
  } catch {} // storage is switched off
  document.addEventListener("click", (event) => {
    if (!event.target.closest?.(".pg-theme")) return;
    show(!isDark());
    const url = new URL(location);
    url.searchParams.delete("theme");
    history.replaceState(null, "", url);
    try { localStorage.setItem(KEY, isDark() ? "dark" : "light"); } catch {}
  });
})();
