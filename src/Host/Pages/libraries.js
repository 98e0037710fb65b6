// What the pages use of other people's libraries. `npm run build` turns this into built/libraries.js.
export { areaY, barX, dot, line, lineY, plot, rect, ruleX, ruleY, text } from "@observablehq/plot";
export { bisectLeft, bisectRight, pointer, scaleLinear, select, zoom, zoomIdentity } from "d3";
