// Serves a workbench on loopback, with the packaged extension installed in a profile of its own.
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installWorkbench, type Release } from './install.mts';

export interface Serving {
  readonly release: Release;
  /** An empty folder, for the workbench's settings and extensions. */
  readonly profile: string;
  /** Without one, anyone on this machine can use the workbench. */
  readonly password?: string;
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Further .vsix files to install. */
  readonly extensions?: readonly string[];
  /** Takes the Node entry out of the installed extension, so that it runs in the web worker host, as on vscode.dev. */
  readonly inBrowser?: boolean;
  /** Opens folders in Restricted Mode. */
  readonly untrusted?: boolean;
}

export interface Server {
  readonly origin: string;
  stop(): void;
}

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'security.workspace.trust.startupPrompt': 'never',
  'git.enabled': false,
  // Its scans of the machine's ports block the extension host.
  'remote.autoForwardPorts': false,
  'editor.minimap.enabled': false,
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'files.autoSave': 'off',
  // An address that opens a file would otherwise lose every other tab on a reload.
  'window.restoreWindows': 'preserve',
};

/** They wake with every window, and have nothing to do with a table. */
const IDLE_EXTENSIONS = [
  'GitHub.copilot-chat',
  'vscode.debug-auto-launch',
  'vscode.emmet',
  'vscode.github',
  'vscode.github-authentication',
  'vscode.merge-conflict',
  'vscode.typescript-language-features',
];

export function vsixPath(): string {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8')) as { name: string; version: string };
  return resolve(`${name}-${version}.vsix`);
}

export function resetSettings(profile: string, settings: Serving['settings']): void {
  mkdirSync(join(profile, 'data/User'), { recursive: true });
  writeFileSync(join(profile, 'data/User/settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
}

export async function serve({
  release,
  profile,
  password,
  settings,
  extensions = [],
  inBrowser,
  untrusted,
}: Serving): Promise<Server> {
  const [node, entry] = installWorkbench(release);
  resetSettings(profile, settings);
  writeFileSync(join(profile, 'config.yaml'), `auth: ${password ? 'password' : 'none'}\n`);
  const places = [
    entry,
    '--config',
    join(profile, 'config.yaml'),
    '--user-data-dir',
    join(profile, 'data'),
    '--extensions-dir',
    join(profile, 'extensions'),
  ];
  // Only what it needs: variables such as PORT or HASHED_PASSWORD would override what is set here.
  const { PATH, HOME, LANG, SHELL } = process.env;
  const env = {
    PATH,
    HOME,
    LANG,
    SHELL,
    PASSWORD: password,
    EXTENSIONS_GALLERY: '{}',
    VSCODE_SKIP_BUILTIN_EXTENSIONS: IDLE_EXTENSIONS.join(),
    XDG_DATA_HOME: profile,
    XDG_CONFIG_HOME: profile,
    XDG_CACHE_HOME: profile,
  };
  for (const vsix of [vsixPath(), ...extensions])
    execFileSync(node, [...places, '--install-extension', vsix], { env, stdio: 'pipe' });
  if (inBrowser) dropNodeEntry(join(profile, 'extensions'));

  const flags = [
    '--bind-addr',
    '127.0.0.1:0',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
    ...(untrusted ? [] : ['--disable-workspace-trust']),
  ];
  const child = spawn(node, [...places, ...flags], { env, detached: true });
  const stop = (): void => {
    process.off('exit', stop);
    // It leads a process group of its own, which holds its extension hosts too.
    if (child.pid !== undefined && child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  process.on('exit', stop);
  const origin = await new Promise<string>((found, failed) => {
    let output = '';
    const read = (piece: Buffer): void => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(
        (output = output.slice(-10_000) + piece.toString()),
      );
      if (address) found(address[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => failed(new Error(`code-server did not start:\n${output}`)));
  });
  return { origin, stop };
}

function dropNodeEntry(extensions: string): void {
  const folder = readdirSync(extensions).find((name) => name.startsWith('contaminated-cwm.')) ?? '';
  const path = join(extensions, folder, 'package.json');
  const manifest = JSON.parse(readFileSync(path, 'utf8')) as object;
  writeFileSync(path, JSON.stringify({ ...manifest, main: undefined, extensionKind: undefined }));
}

/** The address that opens a folder, and a file in it. */
export function addressOf({ origin }: Server, folder: string, file?: string): string {
  const query = new URLSearchParams({ folder });
  if (file)
    query.set(
      'payload',
      JSON.stringify([['openFile', `vscode-remote://${new URL(origin).host}${encodeURI(join(folder, file))}`]]),
    );
  return `${origin}/?${query.toString()}`;
}
