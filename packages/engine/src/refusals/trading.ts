export const TRADING_REFUSALS = {
  invalidAsset: "Invalid asset.",
  unknownCoin: (coin: string) => `Unknown coin ${coin}`,
  invalidLeverage: "Invalid leverage value",
  crossLeverageMargin:
    "Cross position does not have sufficient margin available to decrease leverage. To decrease leverage, deposit more collateral.",
  isolatedLeverageMargin:
    "Isolated position does not have sufficient margin available to decrease leverage. To decrease leverage, add margin to the position.",
  crossNotAllowed: "Cross margin is not allowed for this asset.",
  marginModeSwitch: "Cannot switch leverage type with open position.",
  notIsolated: "Position does not use isolated margin.",
  emptyPosition: "Cannot update margin for empty position.",
  isolatedMarginAddition: "Account does not have sufficient margin available for increase.",
  isolatedMarginRemoval: "Position does not have sufficient margin for reduction.",
  strictIsolated: "Cannot remove margin from a strict isolated position.",
  notStrictIsolated: "Asset is not strict isolated.",
  notLiquidator: "User is not an allowed liquidator.",
  notLiquidatable: "Position is not liquidatable.",
  modifyFailed: (error: string) => `Error placing new order during modify: ${error}`,
  cancelTooEarly: "Scheduled cancel time too early, must be at least 5 seconds from now.",
  tooManyScheduledCancels: (limit: number) =>
    `Scheduled cancel has triggered ${limit} times today.`,
  priorityTooHigh: (max: number) => `Order priority is above the maximum of ${max}.`,
  priorityKind: "Priority orders must be all IOC or all post-only.",
  priorityOnSpot: "Priority orders must be on perps.",
  priorityUnfunded: "Insufficient delegatable balance for priority order.",
  invalidPrice: (coin: string) => `Invalid price for ${coin}.`,
  priceTooLarge: (coin: string) =>
    `Price of ${coin} would take an account past the largest supported value.`,
};
