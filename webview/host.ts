// The panel's line to the extension. The one-page report has none.
import { chunkListener, type Chunk } from '../src/common/chunks';
import type { FromPanel, PanelMemory, ToPanel } from '../src/protocol';

const api = typeof acquireVsCodeApi === 'undefined' ? undefined : acquireVsCodeApi<PanelMemory>();

/** Without it, nothing may offer what only the editor can do. */
export const HAS_EDITOR = api !== undefined;

export function send(message: FromPanel): void {
  api?.postMessage(message);
}

export function listen(receive: (message: ToPanel) => void): void {
  const onChunk = chunkListener((message) => receive(message as ToPanel));
  window.addEventListener('message', (event: MessageEvent<Chunk>) => onChunk(event.data));
  send({ kind: 'ready' });
}

export function recall(): PanelMemory {
  return api?.getState() ?? {};
}

export function remember(changes: PanelMemory): void {
  api?.setState({ ...recall(), ...changes });
}
