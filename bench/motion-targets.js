// The targets for the figures that `mousewright bench` measures.

/** The least and the most that each figure may be. */
export const MOTION_TARGETS = {
  inside: [1, 1],
  r2: [0.95, 1],
  bitsPerSecond: [3.7, 4.9],
  meanBitsPerSecond: [3.7, 4.9],
  firstSlice: [0, 0.1],
  lastSlice: [0, 0.1],
  peakToMean: [1.7, 3.5],
  peakTime: [0.2, 0.5],
  straightness: [0.9, 0.995],
};
