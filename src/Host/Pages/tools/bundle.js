// Bundles the libraries into built/libraries.js, and writes their names and licences beside it.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const pages = "src/Host/Pages";
const result = await build({ entryPoints: [`${pages}/libraries.js`], bundle: true, minify: true, format: "esm", metafile: true, write: false, legalComments: "none" });
const inputs = Object.entries(Object.values(result.metafile.outputs)[0].inputs).filter(([, input]) => input.bytesInOutput > 0);
const folders = [...new Set(inputs.map(([path]) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]))].filter(Boolean).sort();

const libraries = folders.map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return { title: `${name} ${version} (${license})`, text: readFileSync(`${folder}/${file}`, "utf8").trim() };
});

const titles = libraries.map(({ title }) => title).join(", ");
writeFileSync(`${pages}/built/libraries.js`, `/*! Built from ${titles}. The licences are in libraries.txt. */\n${result.outputFiles[0].text}`);
writeFileSync(`${pages}/built/libraries.txt`, `${libraries.map(({ title, text }) => `${title}\n\n${text.replaceAll("--", "- -")}`).join("\n\n\n")}\n`);
