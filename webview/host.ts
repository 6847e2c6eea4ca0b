// The page's line to the extension, and what it keeps across a reload of the window.
import type { FromPage, Shown } from '../client/panel/messages.js';

export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly k: number;
}

interface Memory {
  readonly shown?: Shown;
  /** The pan and zoom of each picture that the user has moved, the latest last. */
  readonly poses?: readonly (readonly [string, Pose])[];
}

const MOST_POSES = 100;
const api = acquireVsCodeApi<Memory>();

export const send = (message: FromPage): void => api.postMessage(message);

export function rememberShown(shown: Shown): void {
  api.setState({ ...api.getState(), shown });
}

export const poseOf = (picture: string): Pose | undefined =>
  api.getState()?.poses?.find(([own]) => own === picture)?.[1];

export function rememberPose(picture: string, pose: Pose | undefined): void {
  const others = (api.getState()?.poses ?? []).filter(([own]) => own !== picture).slice(-MOST_POSES);
  api.setState({ ...api.getState(), poses: pose ? [...others, [picture, pose]] : others });
}
