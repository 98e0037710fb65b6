// Drives `boss dap` with the protocol's own test client. RealClientTests runs it: node client.js BOSS.DLL FOLDER
// The folder has a copy of the lesson on the lost update.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const [boss, folder] = process.argv.slice(2);
const [teller, bonus] = ["teller.utm", "bonus.utm"].map((name) => join(folder, name));

/** The test client can give an adapter only one argument, so this one starts its own. */
class Client extends DebugClient {
  constructor() {
    super("dotnet", boss, "boss");
    this.defaultTimeout = 240_000;
    this.adapter = spawn("dotnet", [boss, "dap"]);
    this.exit = once(this.adapter, "close");
    /** @type {Buffer[]} */
    this.written = [];
    this.complaints = "";
    this.adapter.stdout.on("data", (bytes) => this.written.push(bytes));
    this.adapter.stderr.on("data", (bytes) => (this.complaints += bytes));
    this.connect(this.adapter.stdout, this.adapter.stdin);
  }

  /** Waits for a request and for the stop that it leads to. @param {Promise<unknown>} request @param {string} reason @param {string} path @param {string} text */
  async stopsAt(request, reason, path, text) {
    const [stack] = await Promise.all([this.assertStoppedLocation(reason, { path, line: lineOf(path, text) }), request]);
    return stack.body.stackFrames;
  }

  /** @param {string} name */
  async thread(name) {
    const thread = (await this.threadsRequest()).body.threads.find((each) => each.name.startsWith(name));
    assert.ok(thread, `${name} is a thread`);
    return { threadId: thread.id };
  }

  /** The standard output must have had nothing but whole messages. @param {number} code */
  async ends(code) {
    assert.equal((await this.exit)[0], code, this.complaints);
    for (let rest = Buffer.concat(this.written); rest.length > 0; ) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(rest.toString("latin1", 0, 40));
      assert.ok(header, `a header comes next: ${rest.toString("utf8", 0, 80)}`);
      const end = header[0].length + Number(header[1]);
      JSON.parse(rest.toString("utf8", header[0].length, end));
      rest = rest.subarray(end);
    }
  }
}

/** @param {string} path @param {string} text */
function lineOf(path, text) {
  return 1 + readFileSync(path, "utf8").split("\n").findIndex((line) => line.includes(text));
}

/** @param {string} name @param {(client: Client) => Promise<void>} body */
function withClient(name, body) {
  test(name, async () => {
    const client = new Client();
    try {
      await body(client);
    } finally {
      client.adapter.kill();
    }
  });
}

function assertReplays() {
  const replay = spawnSync("dotnet", [boss, "replay", "last", "--out", "again"], { cwd: folder, encoding: "utf8" });
  assert.match(replay.stdout, /match\./, replay.stderr);
}

withClient("a scenario stops at a line, steps both ways, shows its words and ends", async (client) => {
  await client.hitBreakpoint({ scenario: ".", cwd: folder }, { path: teller, line: lineOf(teller, "DA   8,(:100)") });
  const thread = await client.thread("TELLER");
  await client.stopsAt(client.nextRequest(thread), "step", teller, "STORE   SA");
  await client.stopsAt(client.stepBackRequest(thread), "step", teller, "DA   8,(:100)");
  const [frame] = await client.stopsAt(client.stepInRequest(thread), "step", teller, "STORE   SA");

  const { scopes } = (await client.scopesRequest({ frameId: frame.id })).body;
  const groups = await Promise.all(scopes.map(({ variablesReference }) => client.variablesRequest({ variablesReference })));
  const values = new Map(groups.flatMap((group) => group.body.variables).map(({ name, value }) => [name, value.split(" ")[0]]));

  // Left to itself, BONUS has paid in its 5 by now.
  assert.equal(values.get("BALANCE"), ":1005");
  assert.equal(values.get("AR8"), ":1105");
  assert.match((await client.evaluateRequest({ expression: "backtrace", context: "repl" })).body.result, /^TELLER: running/);

  let typed = "";
  client.on("output", ({ body }) => (typed += body.category === "stdout" ? body.output : ""));
  await Promise.all([client.waitForEvent("terminated"), client.continueRequest(thread)]);
  assert.match(typed, /BALANCE +001105/);
  await client.disconnectRequest();
  await client.ends(0);
  assertReplays();
});

withClient("its recording is run backwards from store to store", async (client) => {
  await Promise.all([client.configurationSequence(), client.launch({ run: "last", cwd: folder }), client.waitForEvent("stopped")]);
  const { dataId } = (await client.dataBreakpointInfoRequest({ name: "BALANCE" })).body;
  assert.ok(dataId);
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId, accessType: "write" }] });
  const thread = await client.thread("BOSS");

  const [stop] = await Promise.all([client.waitForEvent("stopped"), client.reverseContinueRequest(thread)]);
  assert.match(stop.body.description, /TELLER stored TELLER:BALANCE with SA 8,BALANCE/);
  const frames = await client.stopsAt(client.reverseContinueRequest(thread), "data breakpoint", bonus, "REST    SLJ");
  assert.match(frames[1].name, /TELLER, interrupted by BONUS/);
  await client.disconnectRequest();
  await client.ends(0);
});

withClient("a client that goes away leaves a run that replays", async (client) => {
  await assert.rejects(client.launch({ scenario: "nowhere", cwd: folder }), /no such file/);
  const launch = { noDebug: false, program: bonus, stopOnEntry: true };
  await client.stopsAt(Promise.all([client.configurationSequence(), client.launchRequest(launch)]), "entry", bonus, "ENTRY   J");

  client.adapter.stdout.destroy();
  client.adapter.stdin.destroy();

  assert.equal((await client.exit)[0], 3);
  assert.match(client.complaints, /the client has gone away/);
  assertReplays();
});
