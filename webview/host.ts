// The page's line to the extension.
import type { FromPanel, PanelMemory, ToPanel } from '../src/protocol';

const api = acquireVsCodeApi<PanelMemory>();

export function send(message: FromPanel): void {
  api.postMessage(message);
}

export function listen(receive: (message: ToPanel) => void): void {
  window.addEventListener('message', (event: MessageEvent<ToPanel>) => receive(event.data));
  send({ kind: 'ready' });
}

export function remember(memory: PanelMemory): void {
  api.setState(memory);
}
