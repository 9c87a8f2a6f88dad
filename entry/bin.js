#!/usr/bin/env node
import "@paritykit/cli/bin";
