// Plotly is in the page, gzipped. Everything but the charts is drawn while it unpacks.

async function unpackPlotly() {
  const text = atob(byId("library").textContent);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const source = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  document.head.append(html("script", {}, await new Response(source).text()));
  return Plotly;
}

const plotly = unpackPlotly();
