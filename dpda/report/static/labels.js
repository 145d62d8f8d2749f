// Placing labels on the network so that none covers another. Zooming in makes room for more.

const CELL = 4; // pixels: the grain at which space is booked
const LINE = 1; // what covering a cell costs
const SOLID = 1000;
// Where a label may go, as a direction from its node; the earlier is preferred.
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];

class LabelSpace {
  #ruler = document.createElement("canvas").getContext("2d");

  constructor(width, height, fontSize) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Uint16Array(this.columns * this.rows);
    this.fontSize = fontSize;
    this.#ruler.font = `600 ${fontSize}px ${pageFont()}`;
  }

  /** Keep labels off a square. */
  block([x, y], radius) {
    this.#book([x - radius, y - radius, x + radius, y + radius], SOLID);
  }

  /** Prefer to keep labels off a line. */
  discourage([x1, y1], [x2, y2]) {
    const steps = Math.min(Math.ceil(Math.hypot(x2 - x1, y2 - y1) / CELL), 1000);
    for (let step = 0; step < steps; step++) {
      const [x, y] = [x1 + ((x2 - x1) * step) / steps, y1 + ((y2 - y1) * step) / steps];
      this.#book([x, y, x, y], LINE);
    }
  }

  /** A label beside a point, on its clearest side; or null if no side is clear enough. */
  placeBeside(text, [x, y], distance, className, insist) {
    if (x < 0 || y < 0 || x > this.columns * CELL || y > this.rows * CELL) return null;
    const [across, down] = this.#halfSize(text);
    const centres = SIDES.map(([right, below]) => {
      const reach = right && below ? 0.75 * distance : distance;
      return [x + right * (reach + across), y + below * (reach + down)];
    });
    return this.#place(text, centres, className, insist ? Infinity : across / 2 + 6);
  }

  /** A label at one of some points, where it may cover lines; or null. */
  placeOn(text, centres, className) {
    return this.#place(text, centres, className, SOLID - 1);
  }

  #place(text, centres, className, mostCost) {
    const [across, down] = this.#halfSize(text);
    const options = centres.map(([x, y]) => {
      const box = [x - across, y - down, x + across, y + down];
      return { x, y, box, cost: this.#cost(box) };
    });
    const { x, y, box, cost } = options.sort((a, b) => a.cost - b.cost)[0];
    if (cost > mostCost) return null;
    this.#book([box[0] - 2, box[1], box[2] + 2, box[3]], SOLID);
    const style = { "font-size": this.fontSize, "text-anchor": "middle", dy: "0.35em" };
    return svg("text", { x, y, class: className, ...style }, text);
  }

  #halfSize(text) {
    return [this.#ruler.measureText(text).width / 2, this.fontSize * 0.42];
  }

  #cost(box) {
    let cost = 0;
    for (const cell of this.#cellsOf(box)) cost += cell < 0 ? SOLID : this.cells[cell];
    return cost;
  }

  #book(box, kind) {
    for (const cell of this.#cellsOf(box)) {
      if (cell >= 0) this.cells[cell] = Math.max(this.cells[cell], kind);
    }
  }

  /** The cells under a box, with -1 for each that is off the picture. */
  *#cellsOf(box) {
    const [left, top, right, bottom] = box.map((edge) => Math.floor(edge / CELL));
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const inside = row >= 0 && row < this.rows && column >= 0 && column < this.columns;
        yield inside ? row * this.columns + column : -1;
      }
    }
  }
}
