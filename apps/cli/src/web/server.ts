import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { InputError, systemCause } from "../host/failure.js";
import type { Offer } from "./program-files.js";

const LOOPBACK = "127.0.0.1";
/** A browser keeps the user's projects by address, so it matters that the port is the same each time. */
const USUAL_PORT = 6809;
const PORTS_TO_TRY = 20;

const INDEX = "/index.html";
/** It runs only what its own link holds, and keeps nothing, so it is the one page that another may put in a frame. */
const PLAYER = "/play.html";
const EVENTS = "program";
const EVENTS_SLOT = '<meta name="wyvern-program" content="';

const TYPES = new Map(
  Object.entries({
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".md": "text/plain; charset=utf-8",
    ".svg": "image/svg+xml",
  }),
);

const HEADERS = {
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Serves the page and one program's files, from memory, to this computer alone. */
export class WorkbenchServer {
  readonly #server = createServer((request, response) => this.#answer(request, response));
  readonly #page: Map<string, Uint8Array>;
  readonly #listeners = new Set<ServerResponse>();
  #offer: Offer | undefined;
  /** Tells one save from the next, even if they are of the same bytes. */
  #offerId = randomUUID();

  constructor(page: ReadonlyMap<string, Uint8Array>, offer: Offer | undefined) {
    this.#page = new Map(page);
    this.#offer = offer;
    const index = new TextDecoder().decode(page.get(INDEX));
    if (offer) this.#page.set(INDEX, Buffer.from(index.replace(EVENTS_SLOT, EVENTS_SLOT + EVENTS)));
  }

  /** Gives the page's address. */
  async listen(chosenPort: number | undefined): Promise<string> {
    for (let port = chosenPort ?? USUAL_PORT; ; port++) {
      try {
        await once(this.#server.listen(port, LOOPBACK), "listening");
        return `http://${LOOPBACK}:${(this.#server.address() as AddressInfo).port}/`;
      } catch (error) {
        const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
        if (isTaken && chosenPort === undefined && port < USUAL_PORT + PORTS_TO_TRY) continue;
        const cause = isTaken ? "it is in use" : systemCause(error);
        throw new InputError(`cannot listen on port ${port}: ${cause}; choose another with --port`);
      }
    }
  }

  /** Replaces the program, and tells every open page. */
  offer(offer: Offer): void {
    this.#offer = offer;
    this.#offerId = randomUUID();
    for (const listener of this.#listeners) this.#announce(listener);
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const send = (status: number, body: Uint8Array | string, type = "text/plain; charset=utf-8") => {
      response
        .writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": Buffer.byteLength(body) })
        .end(body);
    };
    response.setHeader("Cache-Control", "no-store");
    const path = (request.url ?? "").replace(/\?.*/s, "").replace(/^\/$/, INDEX);
    if (path !== PLAYER) response.setHeader("Content-Security-Policy", "frame-ancestors 'none'");
    const content = this.#page.get(path) ?? this.#offer?.contents.get(path.slice(1));

    if (!isOurs(request, path)) send(403, "The workbench answers only its own page, at 127.0.0.1 or localhost.\n");
    else if (request.method !== "GET" && request.method !== "HEAD") {
      response.setHeader("Allow", "GET, HEAD");
      send(405, "The workbench only gives out files.\n");
    } else if (content) {
      // An asset's name changes with its content.
      if (path.startsWith("/assets/")) response.setHeader("Cache-Control", "max-age=31536000, immutable");
      send(200, content, TYPES.get(extname(path)) ?? "application/octet-stream");
    } else if (this.#offer && path === `/${EVENTS}` && request.method === "GET") this.#subscribe(response);
    else send(404, "There is no such file.\n");
  }

  #subscribe(response: ServerResponse): void {
    response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" });
    this.#listeners.add(response.on("close", () => this.#listeners.delete(response)));
    this.#announce(response);
  }

  #announce(listener: ServerResponse): void {
    listener.write(`id: ${this.#offerId}\ndata: ${JSON.stringify(this.#offer?.program)}\n\n`);
  }
}

/**
 * Refuses DNS rebinding, by the Host header, and cross-origin requests, by the Origin and Sec-Fetch headers.
 * Another site may only link to the pages, and put the player in a frame.
 */
function isOurs({ headers }: IncomingMessage, path: string): boolean {
  const { host = "", origin, "sec-fetch-site": site = "none", "sec-fetch-dest": purpose } = headers;
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host)) return false;
  if (origin !== undefined && origin !== `http://${host}`) return false;
  if (site === "none" || site === "same-origin") return true;
  return purpose === "document" ? path === INDEX || path === PLAYER : purpose === "iframe" && path === PLAYER;
}
