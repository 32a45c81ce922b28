// The page's frame: its three views, the size of its text, and its theme.

function setUpViews() {
  /** Each view is made when it is first shown. @type {Map<string, new () => object>} */
  const unmade = new Map(Object.entries({ stages: Stages, optimiser: Passes, machine: Machine }));
  const views = [...unmade.keys()];

  const show = (/** @type {string} */ chosen) => {
    for (const view of views) {
      byId(view).hidden = view !== chosen;
      byId(`${view}-tab`).ariaSelected = String(view === chosen);
      byId(`${view}-tab`).tabIndex = view === chosen ? 0 : -1;
    }
    const View = unmade.get(chosen);
    unmade.delete(chosen);
    if (View) new View();
  };
  views.forEach((view, index) => {
    const tab = byId(`${view}-tab`);
    tab.onclick = ({ detail: clicks }) => {
      show(view);
      // After a click the arrow keys should work the view, and not the tabs.
      if (clicks > 0) tab.blur();
    };
    tab.onkeydown = (event) => {
      if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
      event.preventDefault();
      const next =
        views[(index + (event.key === "ArrowRight" ? 1 : views.length - 1)) % views.length];
      show(next);
      byId(`${next}-tab`).focus();
    };
  });
  show(views.find((view) => location.hash === `#${view}`) ?? views[0]);
}

function setUpSettings() {
  const style = document.documentElement.style;
  let zoom = 1;
  const magnify = (/** @type {number} */ factor) => () => {
    zoom = Math.min(Math.max(zoom * factor, 0.6), 2.5);
    style.setProperty("--zoom", String(zoom));
  };
  byId("smaller").onclick = magnify(1 / 1.15);
  byId("larger").onclick = magnify(1.15);

  const theme = byId("theme");
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (style.colorScheme ? style.colorScheme === "dark" : system.matches);
  const label = () => (theme.textContent = isDark() ? "Light" : "Dark");
  theme.onclick = () => {
    style.colorScheme = isDark() ? "light" : "dark";
    label();
  };
  system.onchange = label;
  label();
}

setUpSettings();
setUpViews();
