mod case;
mod enumeration;
mod explanations;
mod interface;
mod large;
mod paper;
