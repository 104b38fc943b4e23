//! Files and streams as people bring them.
