// Writes the static site in `site`.

import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

/** The licence of each package that the bundle has code of. */
function licences(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence`);
    return `==== ${folder.replace("node_modules/", "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
  });
  return sections.join("\n");
}

rmSync("site", { recursive: true, force: true });
const { metafile } = buildSync({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: "site",
  bundle: true,
  minify: true,
  format: "esm",
  loader: { ".hs": "text", ".ent": "text" },
  metafile: true,
});
copyFileSync("index.html", "site/index.html");
copyFileSync("generated/checker_bg.wasm", "site/checker_bg.wasm");
const notices = ["../../../LICENSE-MIT", "../../../NOTICE", "generated/THIRD-PARTY"].map((file) => readFileSync(file, "utf8"));
writeFileSync("site/notices.txt", [...notices, licences(Object.keys(metafile.inputs))].join("\n"));

const compressed = readdirSync("site").map((name) => gzipSync(readFileSync(`site/${name}`)).length);
const megabytes = compressed.reduce((sum, size) => sum + size) / 1e6;
console.log(`built ${process.cwd()}/site: ${megabytes.toFixed(2)} MB compressed`);
