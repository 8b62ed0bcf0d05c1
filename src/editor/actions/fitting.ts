// The ways in which a user starts a fit.
import * as vscode from 'vscode';
import type { Overview } from '../../analysis/overview';
import type { Progress } from '../../fitting/fit-plan';
import { OPTION_KEYS, parseOptions } from '../../fitting/request/options';
import { NO_SUBJECT } from '../../fitting/request/request';
import { namedTransforms, withTransforms, type WrittenRequest } from '../../fitting/request/written';
import { runJob } from '../../worker/thread';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { takeSnapshot } from '../state/files';
import type { Order } from '../state/result';
import type { Panel } from '../views/panel';
import { describeFailure, reportingFailure, showError } from '../workbench/messages';
import { withoutLinks } from '../workbench/plain-text';
import { optionSettings } from '../workbench/settings';
import { showFile } from '../workbench/tabs';
import { pickColumns } from './picks';
import { warnOfWrongDecoding } from './reopening';

const { Notification, Window } = vscode.ProgressLocation;

/** Asks for the columns, then fits. */
export async function fitFile(uri: vscode.Uri, fits: Fits, panel: Panel): Promise<void> {
  const fit = fits.open(uri);
  const overview = await lookAt(fit, panel);
  if (!overview) return;
  await showFile(uri);
  const choice = await pickColumns(overview, fit.request);
  if (!choice) return;
  const ifPresent = (column?: string): string | undefined =>
    overview.columns.find(({ reference }) => reference === column)?.reference;
  // A covariate that is ticked gets a slope, whatever was asked of earlier ones.
  const options = Object.fromEntries(Object.entries(fit.request?.options ?? {}).filter(([key]) => key !== 'slopes'));
  const columns = {
    ...choice,
    subject: fit.request?.subject === NO_SUBJECT ? NO_SUBJECT : ifPresent(fit.request?.subject),
    offset: ifPresent(fit.request?.offset),
    known: ifPresent(fit.request?.known),
    knownLabels: ifPresent(fit.request?.knownLabels),
    compare: ifPresent(fit.request?.compare),
  };
  const request = withTransforms({ ...columns, options }, namedTransforms({ options }));
  panel.show(fit);
  await carryOut(fit, fits, { kind: 'fit', request }, Notification, overview);
}

/** Repeats what gave the present result, or fits what the panel's form holds. */
export function refit(fit: FileFit, fits: Fits, form?: WrittenRequest): Promise<void> {
  const order: Order = form ? { kind: 'fit', request: withoutSettings(form, fit.uri) } : fit.standingOrder;
  return carryOut(fit, fits, order, Window);
}

/** Repeats what was cancelled or failed. */
export function retry(fit: FileFit, fits: Fits): Promise<void> {
  return carryOut(fit, fits, fit.order ?? fit.standingOrder, Window);
}

export async function applySavedFit(uri: vscode.Uri, fits: Fits, panel: Panel): Promise<void> {
  const defaultUri = uri.scheme === 'untitled' ? undefined : vscode.Uri.joinPath(uri, '..');
  const chosen = await vscode.window.showOpenDialog({
    title: 'Apply Saved CWM Fit',
    openLabel: 'Apply',
    defaultUri,
    filters: { 'CWM report': ['json'] },
  });
  if (!chosen) return;
  const fit = fits.open(uri);
  await showFile(uri);
  panel.show(fit);
  await carryOut(fit, fits, { kind: 'saved fit', address: chosen[0].toString() }, Notification);
}

/** When the file cannot be read as a table, says why and offers the panel's overrides. */
async function lookAt(fit: FileFit, panel: Panel): Promise<Overview | undefined> {
  try {
    const { uri, options } = fit;
    return await vscode.window.withProgress({ location: Window, title: 'CWM: reading' }, async () => {
      const { source } = await takeSnapshot(uri, Boolean(options.encoding));
      return runJob({ kind: 'overview', source, options: parseOptions(options) });
    });
  } catch (error) {
    const message = describeFailure(error);
    void showError(message, 'Show Options').then((action) => {
      if (!action) return;
      fit.setActivity({ kind: 'failed', message });
      panel.show(fit);
    });
    return undefined;
  }
}

/** A failure is always shown in the panel. When the user is waiting on a notification, it is shown in one too. */
export async function carryOut(
  fit: FileFit,
  fits: Fits,
  order: Order,
  location: vscode.ProgressLocation,
  seen?: Overview,
): Promise<void> {
  await reportingFailure(() => fit.readAccepted());
  await vscode.window.withProgress(
    { location, title: withoutLinks(`Fitting ${fit.name}`), cancellable: true },
    (bar, token) => {
      token.onCancellationRequested(() => fit.cancel());
      let reported = 0;
      // A bar with no figure yet would sweep to and fro, and without a graphics card that takes a core from the fit.
      bar.report({ increment: 0 });
      const onProgress = ({ share }: Progress): void => {
        bar.report({ increment: 100 * Math.max(0, share - reported) });
        reported = Math.max(reported, share);
      };
      return fit.carryOut(order, onProgress, seen);
    },
  );
  if (fit.activity.kind === 'failed' && location === Notification) void showError(fit.activity.message);
  await Promise.all([warnOfWrongDecoding(fit), fits.inheritConfirmed(fit), fits.remember(fit)]);
}

/** A later change to a setting then still reaches this file, unless the form overrode it. */
function withoutSettings(request: WrittenRequest, uri: vscode.Uri): WrittenRequest {
  const settings = optionSettings(uri);
  const overridden = OPTION_KEYS.filter((key) => (request.options[key] ?? '') !== (settings[key] ?? ''));
  return { ...request, options: Object.fromEntries(overridden.map((key) => [key, request.options[key] ?? ''])) };
}
