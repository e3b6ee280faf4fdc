"""One terminal's life: who has it, negotiation, input in, frames out."""
