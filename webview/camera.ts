import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from 'd3-zoom';
import { poseOf, rememberPose } from './host.js';

const MARGIN = 12;
const LARGEST_FIT = 1.4;
const SCALES: [number, number] = [0.01, 8];
const CLICK_SLACK = 4;
export const ZOOM_STEP = 1.3;

/** Pans and zooms. A picture stays fitted until the user moves it, and from then on stays where it was put. */
export class Camera {
  private readonly behaviour = zoom<HTMLElement, unknown>().scaleExtent(SCALES).clickDistance(CLICK_SLACK);
  private readonly selection: Selection<HTMLElement, unknown, null, undefined>;
  private picture = '';

  constructor(
    private readonly frame: HTMLElement,
    private readonly content: SVGGElement,
  ) {
    let isMovedByUser = false;
    this.behaviour
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        content.setAttribute('transform', transform.toString());
        if (sourceEvent) isMovedByUser = true;
      })
      .on('end', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
        content.style.setProperty('--scale', String(transform.k));
        if (isMovedByUser) this.remember();
        isMovedByUser = false;
      });
    this.selection = select(frame).call(this.behaviour).on('dblclick.zoom', null);
    new ResizeObserver(() => this.place()).observe(frame);
  }

  get isFitted(): boolean {
    return poseOf(this.picture) === undefined;
  }

  show(picture: string): void {
    this.picture = picture;
    this.place();
  }

  fit(): void {
    rememberPose(this.picture, undefined);
    this.place();
  }

  zoomBy(factor: number): void {
    this.behaviour.scaleBy(this.selection, factor);
    this.remember();
  }

  /** In pixels of the screen. */
  panBy(x: number, y: number): void {
    if (x === 0 && y === 0) return;
    const { k } = zoomTransform(this.frame);
    this.behaviour.translateBy(this.selection, x / k, y / k);
    this.remember();
  }

  bringIntoView(target: Element): void {
    if (this.isFitted) return;
    const [inner, outer] = [target, this.frame].map(own => own.getBoundingClientRect());
    const shift = (before: number, after: number): number =>
      before > 0 ? before + MARGIN : after < 0 ? Math.max(after - MARGIN, before) : 0;
    this.panBy(
      shift(outer.left - inner.left, outer.right - inner.right),
      shift(outer.top - inner.top, outer.bottom - inner.bottom),
    );
  }

  private remember(): void {
    const { x, y, k } = zoomTransform(this.frame);
    rememberPose(this.picture, { x, y, k });
  }

  private place(): void {
    const { clientWidth, clientHeight } = this.frame;
    const box = this.content.getBBox();
    const fitting = Math.min(
      (clientWidth - 2 * MARGIN) / box.width,
      (clientHeight - 2 * MARGIN) / box.height,
      LARGEST_FIT,
    );
    if (fitting <= 0) return;
    const fitted = {
      x: clientWidth / 2 - (box.x + box.width / 2) * fitting,
      y: clientHeight / 2 - (box.y + box.height / 2) * fitting,
      k: fitting,
    };
    const { x, y, k } = poseOf(this.picture) ?? fitted;
    this.behaviour.transform(this.selection, zoomIdentity.translate(x, y).scale(k));
  }
}
