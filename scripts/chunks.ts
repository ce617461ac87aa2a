// Left to itself, the bundler cuts the code that every run needs into a hundred files, and Node spends longer on
// finding and linking those than on running them. Here that code is cut only where its users differ.

interface Graph {
  getModuleInfo(id: string): { importedIds: string[]; dynamicallyImportedIds: string[] } | null;
}

/** The modules that each root loads. A job that estimates loads every method, so those count as its imports. */
function loadedBy(root: string, graph: Graph): Set<string> {
  const ids = new Set([root]);
  for (const id of ids) {
    const info = graph.getModuleInfo(id);
    const loadsMethod = root.endsWith('/estimate.ts') && id.includes('/src/compute/methods/');
    for (const next of info?.importedIds ?? []) ids.add(next);
    if (loadsMethod) for (const next of info?.dynamicallyImportedIds ?? []) ids.add(next);
  }
  return ids;
}

/** Names a module's chunk for the roots that load it. The bundler places the roots, and all that none of them loads. */
export function chunkByRoots(roots: Record<string, string>): (id: string, graph: Graph) => string | null {
  const paths = Object.values(roots).map((path) => path.replaceAll('\\', '/'));
  let loaded: Set<string>[] | undefined;
  return (id, graph) => {
    if (paths.includes(id)) return null;
    const sets = (loaded ??= paths.map((path) => loadedBy(path, graph)));
    return (
      Object.keys(roots)
        .filter((_, index) => sets[index].has(id))
        .join('-') || null
    );
  };
}
