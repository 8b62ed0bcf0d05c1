import * as vscode from 'vscode';

/** The panel's page. It holds nothing from the user's file, and may load nothing but its own script and styles. */
export function panelHtml(webview: vscode.Webview, extensionUri: vscode.Uri): string {
  const nonce = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(18))));
  const address = (path: string): string => webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, path)).toString();
  // The toolkit reads the csp-nonce property, and puts it on the styles that it makes.
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Contaminated CWM</title>
    <link rel="stylesheet" nonce="${nonce}" href="${address('media/panel.css')}">
  </head>
  <body>
    <script nonce="${nonce}" src="${address('dist/panel.js')}"></script>
  </body>
</html>`;
}
