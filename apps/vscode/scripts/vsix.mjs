// A .vsix is a zip of the extension's folder with two XML files that describe it. vsce would add 150 MB to the install.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { strToU8, zipSync } from "fflate";

const CONTENT_TYPES = {
  ".css": "text/css",
  ".js": "application/javascript",
  ".json": "application/json",
  ".md": "text/markdown",
  ".png": "image/png",
  ".txt": "text/plain",
  ".vsixmanifest": "text/xml",
};

const escaped = (text) => text.replace(/[<&"]/g, (special) => `&#${special.charCodeAt(0)};`);
const xml = (body) => strToU8(`<?xml version="1.0" encoding="utf-8"?>\n${body}\n`);

function contentTypes(paths) {
  const defaults = [...new Set(paths.map(extname))].map((extension) => {
    if (!CONTENT_TYPES[extension]) throw new Error(`"${extension}" has no content type`);
    return `<Default Extension="${extension}" ContentType="${CONTENT_TYPES[extension]}"/>`;
  });
  return xml(
    `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${defaults.join("")}</Types>`,
  );
}

function packageManifest({ name, version, publisher, displayName, description, categories, engines, icon }) {
  return xml(`<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${escaped(displayName)}</DisplayName>
    <Description xml:space="preserve">${escaped(description)}</Description>
    <Categories>${categories}</Categories>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
    <License>extension/LICENSE.txt</License>
    <Icon>extension/${icon}</Icon>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Icons.Default" Path="extension/${icon}" Addressable="true"/>
  </Assets>
</PackageManifest>`);
}

export function packVsix(folder, manifest) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  const files = {
    "extension.vsixmanifest": packageManifest(manifest),
    ...Object.fromEntries(
      paths.sort().map((path) => [`extension/${path.replaceAll("\\", "/")}`, readFileSync(join(folder, path))]),
    ),
  };
  // A fixed date, so that the same sources give the same file.
  return zipSync({ "[Content_Types].xml": contentTypes(Object.keys(files)), ...files }, { mtime: "2000-01-01T12:00" });
}
