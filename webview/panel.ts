// The panel in the editor: it turns the host's messages into changes to the page.
import { listen, remember } from './host';
import { sceneOf, withModel, withShown, type Scene } from './logic/scene';
import { Page } from './page';
import { onThemeChange } from './theme';

export function showPanel(): void {
  const page = new Page(document.body);
  let scene: Scene | undefined;

  onThemeChange(() => void page.drawParts());

  listen((message) => {
    switch (message.kind) {
      case 'file':
        remember({ uri: message.file?.uri });
        page.setFile(message.file);
        break;
      case 'activity':
        page.setActivity(message.activity);
        break;
      case 'outcome':
        page.highlight(undefined);
        page.setScene((scene = message.outcome && sceneOf(message.outcome)));
        break;
      case 'shown':
        scene &&= withShown(withModel(scene, message.index, message.model), message.index, message.rows);
        page.setScene(scene);
        break;
      case 'cursor':
        page.highlight(message.row, message.cell);
        break;
    }
  });
}
