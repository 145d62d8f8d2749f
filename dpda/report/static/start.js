// Draw the report's own data, or follow the live server's.

const PARTS = ["allocation", "trace", "state", "log", "traffic"];
const POLL_EVERY = 1000; // milliseconds
const RETRY_EVERY = 5000;

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The parts that differ from the `versions` held, which are then brought up to date. */
async function fetchChanges(versions) {
  const [changed, fetched] = [{}, {}];
  await Promise.all(PARTS.map(async (name) => {
    const headers = versions[name] ? { "If-None-Match": versions[name] } : {};
    const response = await fetch(`data/${name}`, { headers });
    if (response.status === 304) return;
    if (!response.ok) throw new Error(await response.text());
    [changed[name], fetched[name]] = [await response.json(), response.headers.get("ETag")];
  }));
  Object.assign(versions, fetched);
  return changed;
}

async function follow(page) {
  const versions = {};
  for (;;) {
    const changed = await fetchChanges(versions).catch((error) => {
      byId("notice").textContent = error instanceof TypeError
        ? "The collector does not answer. If the run has ended, open report.html in its folder."
        : error.message;
    });
    if (changed) {
      byId("notice").textContent = "";
      await page.update(changed);
      document.body.dataset.drawn = true;
    }
    await pause(changed ? POLL_EVERY : RETRY_EVERY);
    await new Promise(requestAnimationFrame); // which waits while the tab is hidden
  }
}

async function start() {
  const data = JSON.parse(byId("data").textContent);
  if (data === null) return follow(new Page(true));
  await new Page(false).update(data);
  document.body.dataset.drawn = true;
}

start();
