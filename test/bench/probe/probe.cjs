// An extension that shares the host with ours, and tells how long the host was blocked since it was last asked.
const { existsSync, readFileSync } = require('node:fs');
const { performance } = require('node:perf_hooks');
const { setInterval } = require('node:timers');
const vscode = require('vscode');

const SCHEDULER = '/proc/thread-self/schedstat';

/** The time, and the time that this thread has spent waiting for a core, which only Linux tells. */
function clocks() {
  const queued = existsSync(SCHEDULER) ? readFileSync(SCHEDULER, 'utf8').split(' ')[1] / 1e6 : 0;
  return { time: performance.now(), queued };
}

exports.activate = () => {
  let [last, longest, longestOnCore, readings] = [clocks(), 0, 0, 0];
  setInterval(() => {
    const now = clocks();
    longest = Math.max(longest, now.time - last.time);
    longestOnCore = Math.max(longestOnCore, now.time - last.time - (now.queued - last.queued));
    last = now;
  }, 2);
  const item = vscode.window.createStatusBarItem();
  item.show();
  vscode.commands.registerCommand('probe.read', () => {
    item.text = `reading ${++readings}: ${Math.round(longest)}: ${Math.round(longestOnCore)}`;
    longest = longestOnCore = 0;
  });
};
