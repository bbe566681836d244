export type { Canvas, Figure, Label, Labels, Theme } from './canvas';
export { balloonChart, type Balloon, type BalloonChart, type BalloonPanel } from './charts/balloons';
export { flowChart, type FlowChart, type FlowNode } from './charts/flow';
export { heatChart } from './charts/heat';
export { histogramMark, histogramOf, type Histogram } from './charts/histogram';
export {
  stackBars,
  withIntervals,
  type BarsMark,
  type LineMark,
  type Mark,
  type Plot,
  type PointsMark,
} from './charts/marks';
export { drawPlots, plotChart, type PlotChart, type PlotPanel, type Plots } from './charts/plot';
export {
  barChart,
  intervalChart,
  stackedBarChart,
  type RowChart,
  type RowSeries,
  type RowValue,
} from './charts/rows';
export { drawFigure, messageFigure, type Area, type Heading } from './layout/frame';
export type { LegendItem } from './layout/legend';
export { clusterHead, type PanelHead } from './layout/panels';
export { rangeOf, type Axis } from './layout/scale';
export { chainColor, clusterColor, inkOn, NEUTRAL_COLOR, SIGN_COLORS, stateColors } from './palette';
export { boxPath, hooks, type Pen } from './pen';
export { clusterStyle, labelStyle, type Style } from './style';
