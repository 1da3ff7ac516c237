// Fetches the page again and swaps its live part in. Old figures are marked when that fails.
const PAUSE = 2000;
let shown = null;

async function refresh() {
  try {
    const reply = await fetch(location.href, { signal: AbortSignal.timeout(15000) });
    if (!reply.ok) throw new Error(reply.statusText);
    const text = await reply.text();
    if (text !== shown) {
      const page = new DOMParser().parseFromString(text, "text/html");
      document.getElementById("live").replaceWith(page.getElementById("live"));
      document.title = page.title;
      shown = text;
    }
    document.getElementById("lost").hidden = true;
  } catch {
    document.getElementById("lost").hidden = false;
  }
  setTimeout(refresh, PAUSE);
}

setTimeout(refresh, PAUSE);
