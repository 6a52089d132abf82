mod case;
mod enumeration;
