import { defineConfig } from "tsup";
import ts from "typescript";

const needsNoMark = (value: ts.Expression) =>
  ts.isLiteralExpression(value) || ts.isFunctionLike(value) || ts.isClassExpression(value);

/**
 * A user's bundler drops unused modules, but here they are all one file, in which it must keep any table that is built
 * by a call, with all that the table refers to. This tells it that building them does nothing else.
 */
function markTablesPure(bundle: string): string {
  const file = ts.createSourceFile("bundle.js", bundle, ts.ScriptTarget.Latest);
  const values = file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap(({ initializer }) => (initializer && !needsNoMark(initializer) ? [initializer] : []));
  return values.reduceRight(
    (text, value) =>
      `${text.slice(0, value.getStart(file))}/* @__PURE__ */ (() => (${value.getText(file)}))()${text.slice(value.end)}`,
    bundle,
  );
}

export default defineConfig({
  entry: ["src/index.ts"],
  format: "esm",
  platform: "neutral",
  // An older target would lower private fields, which makes the CPU cores many times slower.
  target: "es2022",
  dts: true,
  clean: true,
  plugins: [{ name: "mark-tables-pure", renderChunk: (code) => ({ code: markTablesPure(code) }) }],
});
