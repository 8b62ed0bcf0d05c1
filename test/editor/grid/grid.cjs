// Stands in for the extensions that show a CSV file as a grid by default.
const vscode = require('vscode');

exports.activate = () =>
  vscode.window.registerCustomEditorProvider('grid.table', {
    resolveCustomTextEditor: (_document, { webview }) => {
      webview.html = '<p>A grid</p>';
    },
  });
