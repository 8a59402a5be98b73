// Stops the page's kernel when the page goes, and says so when the kernel or the connection goes first.
(() => {
  const ASK = 2, DOUBT = 4, GIVE_UP = 8, FIRST_WORD = 30; // seconds of silence
  const BINARY = "v1.kernel.websocket.jupyter.org";
  const settings = () => JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const decoder = new TextDecoder();
  const base = document.currentScript.dataset.base;
  let socket, session, notice, gone = false, silence = -FIRST_WORD;

  // Voila stops the kernel on beforeunload, which a link to a file fires too, though the page stays.
  // The browser is to ask before leaving only if there is work that it could not store.
  addEventListener("beforeunload", (event) => {
    event.stopImmediatePropagation();
    if (document.querySelector(".pg-unkept")) event.preventDefault();
  });
  addEventListener("pagehide", () => {
    const form = new FormData(), { kernelId } = settings();
    form.append("_xsrf", xsrf());
    if (kernelId) navigator.sendBeacon(`${base}voila/api/shutdown/${kernelId}`, form);
  });
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // anywidget gives up on a widget that is not ready in two seconds, which a slow page can spend on the other widgets.
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (ms) => timeout(ms === 2000 ? 120000 : ms);

  // The widget manager looks for a widget every 0.1 s for two seconds, but not after its last pause. A slow page builds
  // the widgets in that pause, and then says "model not found". So take each one as it comes.
  function takeWidgetsAsTheyCome(manager) {
    if (!manager?.modelRegistered) return;
    const find = manager.get_model.bind(manager);
    manager.get_model = (id) => manager.has_model(id) ? find(id) : new Promise((found, missed) => {
      const look = (_, key) => key === id && found(find(id));
      manager.modelRegistered.connect(look);
      find(id).then(found, missed).finally(() => manager.modelRegistered.disconnect(look));
    });
  }
  let app; // Voila sets it just before it shows the outputs
  Object.defineProperty(window, "jupyterapp", { get: () => app, set: (value) => takeWidgetsAsTheyCome((app = value).widgetManager) });

  function xsrf() {
    return document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "";
  }

  // Silence may end with nothing lost. After a new kernel or a broken socket, the page and the kernel may differ.
  function lose(forGood) {
    gone ||= forGood;
    if (notice) return;
    notice = document.createElement("div");
    notice.className = "pg-connection";
    notice.setAttribute("role", "alert");
    notice.innerHTML = "<span><b>The connection is lost.</b> The results on this page are out of date, and it takes no changes.</span><button>Reconnect</button>";
    notice.lastChild.onclick = () => reconnect(notice);
    document.body.classList.add("pg-lost"); // the widgets' scripts then refuse every change
    document.getElementById("rendered_cells")?.setAttribute("aria-disabled", "true");
    document.body.prepend(notice);
  }

  function hear() {
    if (gone) return;
    silence = 0;
    if (!notice) return;
    notice.remove();
    notice = undefined;
    document.body.classList.remove("pg-lost");
    document.getElementById("rendered_cells")?.removeAttribute("aria-disabled");
  }

  async function reconnect(shown) {
    shown.lastChild.disabled = true;
    while (shown.isConnected) {
      const options = { method: "HEAD", cache: "no-store", redirect: "manual", signal: AbortSignal.timeout(5000) };
      const reply = await fetch(`${base}voila/static/voila.js`, options).catch(() => null);
      // A hub redirects to its page for starting the server again.
      if (reply?.ok || reply?.type === "opaqueredirect") return location.reload();
      shown.firstChild.innerHTML = "<b>The connection is lost.</b> The page takes no changes. Waiting for the server to answer. If it has stopped, start it again; on Binder, open the launch link again.";
      await new Promise((done) => setTimeout(done, 1000));
    }
  }

  // The binary form is a count, that many offsets, then the channel, header, parent, metadata and content.
  function read(data) {
    if (typeof data === "string") return JSON.parse(data);
    const view = new DataView(data), offset = (i) => view.getUint32(8 * (i + 1), true);
    if (socket.protocol !== BINARY) return {};
    const part = (i) => JSON.parse(decoder.decode(new Uint8Array(data, offset(i), offset(i + 1) - offset(i))));
    const header = part(1);
    return { header, content: header.msg_type === "status" ? part(4) : {} };
  }

  // The control channel answers while the kernel computes, and the server does not count this request as activity.
  function ping() {
    if (socket?.readyState !== WebSocket.OPEN) return;
    const header = { msg_id: `pg-${Math.random()}`, msg_type: "kernel_info_request", session: "pg", username: "", version: "5.3", date: new Date().toISOString() };
    if (socket.protocol !== BINARY) return socket.send(JSON.stringify({ channel: "control", header, parent_header: {}, metadata: {}, content: {} }));
    const parts = ["control", JSON.stringify(header), "{}", "{}", "{}"], offsets = [8 * (parts.length + 2)];
    for (const part of parts) offsets.push(offsets.at(-1) + part.length);
    socket.send(new Blob([BigUint64Array.from([offsets.length, ...offsets], BigInt), ...parts]));
  }

  async function askServer() {
    const options = { headers: { "X-XSRFToken": xsrf() }, signal: AbortSignal.timeout(5000) };
    const reply = await fetch(`${base}pgnb/busy/${settings().kernelId}`, options).then((r) => r.json(), () => ({})).catch(() => ({}));
    if (reply.busy) hear();
  }

  window.WebSocket = class extends WebSocket {
    constructor(url, ...rest) {
      super(url, ...rest);
      if (!String(url).includes(`/api/kernels/${settings().kernelId}/channels`)) return;
      socket = this;
      let opened = false;
      this.addEventListener("open", () => { opened = true; ping(); });
      this.addEventListener("close", () => lose(opened));
      this.addEventListener("message", ({ data }) => {
        const { header = {}, content = {} } = read(data);
        const replaced = header.msg_type === "kernel_info_reply" && (session ??= header.session) !== header.session;
        if (replaced || header.msg_type === "shutdown_reply" || /^(restarting|dead)$/.test(content.execution_state)) lose(true);
        else hear();
      });
    }
  };

  // Ticks are counted, not time, so that a computer that slept or a page that was busy raises no alarm.
  addEventListener("DOMContentLoaded", () => setInterval(() => {
    if (gone || document.hidden) return;
    silence += 1;
    if (silence > 0 && silence % ASK === 0) ping();
    if (silence > 0 && silence % DOUBT === 0) askServer();
    if (silence >= GIVE_UP) lose(false);
  }, 1000));
})();
