import { definePlugin } from "@paritykit/core";
import { galoisField } from "./create-field.js";

/** Lets specs name their field. */
export const fieldPlugin = definePlugin({ fieldFactory: galoisField });
