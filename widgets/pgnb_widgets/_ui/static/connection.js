// In JupyterLab, marks a panel whose kernel or connection is lost. Under Voila the page's template does this.
function watchKernel(model, root) {
  const kernel = document.body.dataset.voila ? null : model.widget_manager?.kernel;
  if (!kernel) return () => {};
  const ASK = 2, DOUBT = 4, GIVE_UP = 8; // seconds of silence
  const STYLE = `
    .pg.pg-lost :is(.pg-card, .pg-figure, .pg-output, .pg-reply) { opacity: .35; filter: grayscale(1); }
    .pg.pg-lost .pg-value { text-decoration: line-through; }
    .pg.pg-lost .pg-headline::before { content: "Out of date"; font-weight: 600; }
    .pg > .pg-connection { order: -1; position: sticky; top: 0; z-index: 20; padding: 10px 14px; border-radius: 5px; background: #8f2d00; color: #fff; }
    .pg > .pg-connection button { margin-left: 12px; font: inherit; cursor: pointer; }`;
  const server = kernel.serverSettings;
  let notice, gone = false, silence = 0, session;

  const clear = () => {
    notice?.remove();
    notice = undefined;
    refuse(root, "pg-lost", false);
  };
  const lose = (forGood) => {
    if (gone || (notice && !forGood)) return;
    gone = forGood;
    clear();
    // A panel inside the workbench leaves the notice to the workbench.
    if (root.parentElement?.closest(".pg-watched")) return;
    notice = document.createElement("div");
    notice.className = "pg-connection";
    notice.setAttribute("role", "alert");
    notice.setAttribute("aria-disabled", "false");
    notice.innerHTML = `<style>${STYLE}</style>` + (gone
      ? "<b>This panel's kernel has stopped.</b> Its results are out of date, and it takes no changes. Choose Run, Run All Cells."
      : "<b>The connection is lost.</b> These results are out of date, and the panel takes no changes. If reconnecting does not help, check that the server is running, then choose Kernel, Restart Kernel and Run All Cells.<button>Reconnect</button>");
    notice.querySelector("button")?.addEventListener("click", () => kernel.reconnect().catch(() => {}));
    refuse(root, "pg-lost", true);
    root.append(notice); // last, since the box places its own children by position
  };
  const hear = () => {
    silence = 0;
    if (!gone) clear();
  };
  const onMessage = (_, { msg, direction }) => {
    if (direction !== "recv") return;
    const replaced = msg.header.msg_type === "kernel_info_reply" && (session ??= msg.header.session) !== msg.header.session;
    if (replaced || msg.header.msg_type === "shutdown_reply") lose(true);
    else hear();
  };
  const onStatus = () => /restarting|dead|terminating/.test(kernel.status) && lose(true);
  const onConnection = () => kernel.connectionStatus !== "connected" && lose(false);
  const onDisposed = () => lose(true);

  // Only an idle kernel is asked: the reply would make JupyterLab show a busy one as idle.
  const ping = () => {
    if (kernel.status === "busy" || kernel.connectionStatus !== "connected") return;
    const header = { msg_id: `pg-${Math.random()}`, msg_type: "kernel_info_request", session: kernel.clientId, username: "", version: "5.3", date: new Date().toISOString() };
    kernel.sendControlMessage({ channel: "control", header, parent_header: {}, metadata: {}, content: {}, buffers: [] }, true).done.catch(() => {});
  };
  const askServer = async () => {
    const headers = { "X-XSRFToken": document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "" };
    if (server.token) headers.Authorization = `token ${server.token}`;
    const reply = await fetch(`${server.baseUrl}pgnb/busy/${kernel.id}`, { headers, signal: AbortSignal.timeout(5000) });
    // A server without pgnb's settings cannot tell, so JupyterLab's word is taken.
    const busy = reply.status === 404 ? kernel.status === "busy" : (await reply.json()).busy;
    if (busy && kernel.connectionStatus === "connected") hear();
  };
  // Ticks are counted, not time, so that a computer that slept or a page that was busy raises no alarm.
  const timer = setInterval(() => {
    if (gone || document.hidden) return;
    silence += 1;
    if (silence % ASK === 0) ping();
    if (silence % DOUBT === 0) askServer().catch(() => {});
    if (silence >= GIVE_UP) lose(false);
  }, 1000);

  const signals = [[kernel.anyMessage, onMessage], [kernel.statusChanged, onStatus], [kernel.connectionStatusChanged, onConnection], [kernel.disposed, onDisposed]];
  for (const [signal, slot] of signals) signal.connect(slot);
  root.classList.add("pg-watched");
  return () => {
    clearInterval(timer);
    for (const [signal, slot] of signals) signal.disconnect(slot);
    root.classList.remove("pg-watched");
    clear();
  };
}
