//! Parallel work whose results come out in order.
