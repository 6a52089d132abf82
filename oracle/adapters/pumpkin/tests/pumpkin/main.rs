//! Pumpkin 0.5.0 under the kit, and what the kit found, shown again without it.

mod checked;
mod confirmed;
mod plain;
