/** Strokes on a grid of 20 by 20. */
const PATHS = {
  play: "M6 4v12l10-6z",
  pause: "M7 4.5v11M13 4.5v11",
  restart: "M4 10a6 6 0 1 0 2-4.5L4 7.5M4 3.5v4h4",
  reset: "M10 3v7M6.2 5.5a6 6 0 1 0 7.6 0",
  turbo: "M3 5v10l7-5zM11 5v10l7-5z",
  step: "M10 3v9M6.5 8.5 10 12l3.5-3.5M8.5 16.5h3",
  over: "M3 11c1.5-6 11-7 13.5-.5M17 6.5V11h-4.5M8.5 15.5h3",
  out: "M10 12V3M6.5 6.5 10 3l3.5 3.5M8.5 16.5h3",
  back: "M17 11C15.5 5 6 4 3.5 10.5M3 6.5V11h4.5M8.5 15.5h3",
  rewind: "M16 5v10l-8-5zM4.5 5v10",
  soundOn: "M3 8v4h3l4 3.5v-11L6 8zM13 7.5a3.5 3.5 0 0 1 0 5M15 5a7 7 0 0 1 0 10",
  soundOff: "M3 8v4h3l4 3.5v-11L6 8zM13.5 8l4 4M17.5 8l-4 4",
  keyboard: "M2.5 5.5h15v9h-15zM5.5 8.5h.01M8.5 8.5h.01M11.5 8.5h.01M14.5 8.5h.01M7 11.7h6",
  tape: "M2.5 5h15v10h-15zM5.5 9.5a1.3 1.3 0 1 0 2.6 0 1.3 1.3 0 0 0-2.6 0M11.9 9.5a1.3 1.3 0 1 0 2.6 0 1.3 1.3 0 0 0-2.6 0M6 15l1-2h6l1 2",
  fullScreen: "M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4",
  paste: "M7 4.5H4.5V17h11V4.5H13M7 3h6v3H7z",
  open: "M2.5 15.5v-11h5l2 2h8v9z",
  download: "M10 3v9.5M6 9l4 4 4-4M4 16.5h12",
  share:
    "M8.5 11.5a3 3 0 0 0 4.5 0l3-3a3.2 3.2 0 0 0-4.5-4.5l-1 1M11.5 8.5a3 3 0 0 0-4.5 0l-3 3a3.2 3.2 0 0 0 4.5 4.5l1-1",
  examples: "M10 5.5C8 4 5.5 4 3 4.5v11c2.5-.5 5-.5 7 1 2-1.5 4.5-1.5 7-1v-11c-2.5-.5-5-.5-7 1v11",
  settings: "M3 6h7M14 6h3M3 14h3M10 14h7M10 6a2 2 0 1 0 4 0 2 2 0 0 0-4 0M6 14a2 2 0 1 0 4 0 2 2 0 0 0-4 0",
  help: "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15M7.8 8a2.2 2.2 0 1 1 3.2 2c-.7.4-1 .8-1 1.5M10 14h.01",
  more: "M4.5 10h.5M9.75 10h.5M15 10h.5",
  add: "M10 4.5v11M4.5 10h11",
  close: "M5.5 5.5l9 9M14.5 5.5l-9 9",
  down: "M6 8l4 4 4-4",
  up: "M6 12l4-4 4 4",
  code: "M7 6l-4 4 4 4M13 6l4 4-4 4",
  screen: "M2.5 4h15v10h-15zM7 17h6",
  profile: "M3.5 5h8M3.5 10h13M3.5 15h5",
  chip: "M5.5 5.5h9v9h-9zM8 2.5v3M12 2.5v3M8 14.5v3M12 14.5v3M2.5 8h3M2.5 12h3M14.5 8h3M14.5 12h3",
};

export type IconName = keyof typeof PATHS;

const SVG = "http://www.w3.org/2000/svg";

export function icon(name: IconName): SVGElement {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("class", `icon icon-${name}`);
  svg.setAttribute("viewBox", "0 0 20 20");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", PATHS[name]);
  return svg;
}
