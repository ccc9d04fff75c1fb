"""The formalism: its grammars, their probabilities, and how they are learned."""
