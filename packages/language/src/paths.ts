/** In lower case, since includes are found in any. */
export const baseName = (path: string) => path.replace(/^.*[\\/:]/, "").toLowerCase();
export const folderOf = (path: string) => path.replace(/\/?[^/]*$/, "");

/** Without `.` and `..`, as an editor names a file. */
export function normalized(path: string): string {
  const shorter = path.replace(/\/\.(?=\/)|\/(?!\.\.\/)[^/]+\/\.\.(?=\/)/, "");
  return shorter === path ? path : normalized(shorter);
}
