/** A document to draw in where there is none: in a worker, or on the command line. */
export async function createDocument(): Promise<Document> {
  const { parseHTML } = await import('linkedom/worker');
  return parseHTML('<html></html>').document;
}
