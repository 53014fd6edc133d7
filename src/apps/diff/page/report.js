"use strict";

const MAX_ZOOM = 64;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const fromTemplate = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
const probe = document.createElement("canvas").getContext("2d", { willReadFrequently: true });

function describePixel(image, x, y) {
  if (x < 0 || y < 0 || x >= image.naturalWidth || y >= image.naturalHeight) return "";
  probe.clearRect(0, 0, 1, 1);
  probe.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
  const channels = probe.getImageData(0, 0, 1, 1).data;
  // A canvas multiplies colour by alpha, which rounds it.
  const rounded = channels[3] > 0 && channels[3] < 255;
  return `${x},${y}: ${rounded ? "\u2248" : ""}${channels.join(" ")}`;
}

/** Keeps one result's images at the same zoom, with the same point of the image in the middle of each view. */
class Viewer {
  constructor(article) {
    this.panes = article.querySelector(".panes");
    const images = [...this.panes.querySelectorAll("img")];
    [this.width, this.height] = ["width", "height"].map(
      (side) => Math.max(...images.map((image) => Number(image.getAttribute(side)))));
    this.change = article.dataset.box?.split(" ").map(Number);
    this.view = this.panes.querySelector(".view");
    this.panes.style.setProperty("--shape", this.width / this.height);
    this.addZoomTools(article.querySelector("header"));
    if (this.panes.querySelectorAll(".expected, .actual").length === 2) this.addSlider();
    for (const view of this.panes.querySelectorAll(".view")) this.followPointer(view);
    this.fit();
    new ResizeObserver(() => this.fitted && this.fit()).observe(this.view);
  }

  addZoomTools(header) {
    const tools = header.appendChild(fromTemplate("zoom-tools"));
    const button = (name) => tools.querySelector(`[name=${name}]`);
    // Whole powers of two keep the pixels square.
    button("in").onclick = () => this.show(2 ** (Math.floor(Math.log2(this.zoom)) + 1));
    button("out").onclick = () => this.show(2 ** (Math.ceil(Math.log2(this.zoom)) - 1));
    button("fit").onclick = () => this.fit();
    button("change").onclick = () => this.frame(this.change, 0.8);
    button("change").hidden = !this.change;
    this.zoomLabel = tools.querySelector("output");
  }

  addSlider() {
    const slider = this.panes.appendChild(fromTemplate("slider"));
    slider.oninput = () => this.panes.style.setProperty("--split", `${slider.value}%`);
    this.panes.classList.add("paired");
  }

  followPointer(view) {
    let grabbed = null;
    const pointAt = (event) => {
      const box = view.getBoundingClientRect();
      return [this.x + (event.clientX - box.left - box.width / 2) / this.zoom,
              this.y + (event.clientY - box.top - box.height / 2) / this.zoom];
    };
    const zoomAt = (event, factor) => {
      const [x, y] = pointAt(event);
      const shrink = this.zoom / this.limitZoom(this.zoom * factor);
      this.show(this.zoom * factor, x + (this.x - x) * shrink, y + (this.y - y) * shrink);
    };
    view.onpointerdown = (event) => {
      if (event.button !== 0) return;
      view.setPointerCapture(event.pointerId);
      grabbed = pointAt(event);
    };
    view.onlostpointercapture = () => { grabbed = null; };
    view.onpointermove = (event) => {
      const [x, y] = pointAt(event);
      if (grabbed) this.show(this.zoom, this.x + grabbed[0] - x, this.y + grabbed[1] - y);
      else this.readPixels(Math.floor(x), Math.floor(y));
    };
    view.onpointerleave = () => this.readPixels(-1, -1);
    view.ondblclick = (event) => zoomAt(event, 2);
    view.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoomAt(event, 2 ** clamp(-event.deltaY / 100, -1, 1));
    };
  }

  readPixels(x, y) {
    for (const figure of this.panes.querySelectorAll(".expected, .actual")) {
      figure.querySelector("output").value = describePixel(figure.querySelector("img"), x, y);
    }
  }

  fit() {
    this.frame([0, 0, this.width, this.height], 1);
    this.fitted = true;
  }

  /** Shows a box of the image on this share of the view. */
  frame([left, top, right, bottom], share) {
    const zoom = share * Math.min(this.view.clientWidth / (right - left), this.view.clientHeight / (bottom - top));
    this.show(zoom > 2 ? Math.floor(zoom) : zoom, (left + right) / 2, (top + bottom) / 2);
  }

  limitZoom(zoom) {
    return clamp(zoom, Math.min(1, 32 / Math.max(this.width, this.height)), MAX_ZOOM);
  }

  show(zoom, x = this.x, y = this.y) {
    this.fitted = false;
    this.zoom = this.limitZoom(zoom);
    this.x = clamp(x, 0, this.width);
    this.y = clamp(y, 0, this.height);
    for (const name of ["zoom", "x", "y"]) this.panes.style.setProperty(`--${name}`, this[name]);
    this.panes.classList.toggle("enlarged", this.zoom >= 1);
    this.zoomLabel.value = `${Math.round(100 * this.zoom)}%`;
  }
}

function applyTools(tools) {
  document.body.dataset.mode = tools.mode.value;
  document.body.dataset.backdrop = tools.backdrop.value;
  const wanted = tools.filter.value.trim().toLowerCase();
  for (const result of document.querySelectorAll(".result")) {
    const name = result.querySelector(".name").textContent.toLowerCase();
    result.hidden = !name.includes(wanted) && result.classList[1] !== wanted;
  }
}

function start() {
  const tools = document.getElementById("tools");
  tools.hidden = false;
  tools.oninput = tools.onchange = () => applyTools(tools);
  tools.onsubmit = (event) => event.preventDefault();
  applyTools(tools);
  document.body.classList.add("live");

  // A page may hold thousands of results, so each gets its viewer as it nears the window.
  const nearing = new IntersectionObserver((entries) => {
    for (const { isIntersecting, target } of entries) {
      if (!isIntersecting || target.querySelector(".zoom")) continue;
      nearing.unobserve(target);
      new Viewer(target);
    }
  }, { rootMargin: "100% 0px" });
  for (const panes of document.querySelectorAll(".panes")) nearing.observe(panes.parentElement);
}

start();
