/** `Omit`, for each member of a union. */
export type DistributiveOmit<T, Key extends string> = T extends unknown ? Omit<T, Key> : never;
