/** The engine's worker has the page start its pool, since not every browser lets a worker from file:// do so. */
export type ToPage = { spawn: number; port: MessagePort } | { terminate: number };

export interface ToEngine {
  failed: number;
  message: string;
}
