import { definePlugin } from "@paritykit/core";

/** The families of this package. */
export const classicPlugin = definePlugin({ codeFamilies: [] });
