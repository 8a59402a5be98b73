// Keeps the workbench's address and its page in step, and says when a panel shows a link's work.
// The kernel alone knows what is shown: `address` is the panel, and `link` the fragment that it shows, if any. `visit`
// counts the addresses that it has been told of, so that a late answer is not mistaken for a move to another page.
function followLinks(model, notices) {
  let asked = 0, answered = 0, resumed = [];
  const visit = () => ({ open: panelIn(location), link: linkIn(location), visit: ++asked });
  const go = () => {
    document.activeElement?.blur(); // text that is half typed belongs to what is still on show
    model.send(visit());
    show();
  };
  const dropLink = (how) => history[how](null, "", withPlace(location, model.get("address"), ""));

  const shown = make("div", { className: "pg-good pg-bar pg-shared", role: "status" }, "This panel shows a link. Any work of your own is kept.",
    button("Back to my work", "Open what this panel held before.", () => { dropLink("pushState"); go(); }));
  const adopted = closable("pg-good pg-adopted", "status");
  const missing = make("div", { className: "pg-warning pg-missing", role: "alert" },
    make("p", {}, make("b", {}, "The link's work did not arrive."), " Its address lost the part after “#”, as can happen when you log in."),
    make("p", {}, "Open the link again, now that you are logged in. If this note comes back, ask for the whole link."),
    button("Go on without it", "Show your own work, or the example.", () => { dropLink("replaceState"); show(); }));
  const show = () => {
    for (const [notice, wanted] of [[shown, model.get("link")], [missing, linkWentMissing()]]) {
      if (!wanted) notice.remove();
      else if (!notice.isConnected) notices.append(notice);
    }
  };

  // The note takes the other's place, so that nothing moves under the pointer.
  const sayAdopted = (panel, ownIsStored) => {
    const own = ownIsStored ? "Any that you had is under “Earlier work”." : "Only Undo brings back what you had.";
    adopted.firstChild.textContent = `You changed the link's work, so it is now yours. ${own}`;
    adopted.dataset.panel = panel;
    shown.isConnected ? shown.replaceWith(adopted) : notices.append(adopted);
  };

  const moved = () => {
    const panel = model.get("address"), link = model.get("link"), isAnswer = answered !== model.get("visit");
    answered = model.get("visit");
    if (link || panel !== adopted.dataset.panel) adopted.remove();
    if (answered && !link && resumed.includes(panel)) sayAdopted(panel, true);
    if (answered) resumed = resumed.filter((one) => one !== panel);
    if (answered === asked) {
      const url = withPlace(location, panel, link), elsewhere = panel !== panelIn(location);
      if (elsewhere && !isAnswer) history.pushState(null, "", url);
      else if (isAnswer ? link && elsewhere : link !== linkIn(location)) history.replaceState(null, "", url);
    }
    show();
  };
  for (const name of ["address", "link", "visit"]) model.on(`change:${name}`, () => {
    const place = ["address", "link", "visit"].map((one) => model.get(one)).join();
    if (place !== moved.last) moved(moved.last = place);
  });
  addEventListener("popstate", go);
  recoverLink();
  show();
  return {
    visit,
    // The drafts that this page enters again were the first change to a link's work in these panels.
    resume(panels) {
      resumed = panels;
    },
    // The user has changed the link's work.
    adopt(panel, ownIsStored) {
      if (panel !== model.get("address")) return;
      sayAdopted(panel, ownIsStored);
      if (answered === asked) dropLink("replaceState");
    },
  };
}
