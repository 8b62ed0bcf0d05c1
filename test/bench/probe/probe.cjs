// An extension that shares the host with ours, and tells how long the host was blocked since it was last asked.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const vscode = require('vscode');

exports.activate = () => {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  let readings = 0;
  const item = vscode.window.createStatusBarItem();
  item.show();
  vscode.commands.registerCommand('probe.read', () => {
    item.text = `reading ${++readings}: ${Math.round(delays.max / 1e6)}`;
    delays.reset();
  });
};
