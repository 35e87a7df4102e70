// Few visits need these, so they are fetched apart from the page.
export { encodePng } from "@wyvern8/dragon32/pictures";
export { zipSync } from "fflate";
