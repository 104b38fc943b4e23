//! From a law to a loop nest.
