// The build points every package's import of zod here, where it is one file and not a hundred.
export { z } from "zod";
