import { extensionPoints, type FieldFactory, type Plugin } from "@paritykit/core";
import { ContainerModule } from "inversify";
import { galoisField } from "./create-field.js";

/** Lets specs name any GF(p^m). */
export const fieldPlugin: Plugin = new ContainerModule(({ bind }) => {
  bind<FieldFactory>(extensionPoints.fieldFactory).toConstantValue(galoisField);
});
