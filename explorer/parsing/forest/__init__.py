"""All the parses of a sentence under a PCFG: the k best, posteriors, and the chart to look into."""
