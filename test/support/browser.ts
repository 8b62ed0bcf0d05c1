import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/programs.mts';

const FLAGS = [
  '--disable-gpu',
  // An emulated GPU would take a whole core.
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-software-rasterizer',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** A browser that can reach nothing but this machine. */
export const launchBrowser = () => chromium.launch({ executablePath: findChromium(), args: FLAGS });
