//! Probes and decodes one file. Knows nothing of scenarios.
