import { definePlugin } from "@paritykit/core";

/** The families of this package. */
export const ldpcPlugin = definePlugin({ codeFamilies: [] });
