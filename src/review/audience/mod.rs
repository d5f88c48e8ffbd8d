//! Warnings about what people will see and hear.
