//! Spans, diagnostic codes, and their rendering.
