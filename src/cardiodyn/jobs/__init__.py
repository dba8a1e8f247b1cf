"""What a Snakemake job needs: settings, inputs, code digests, provenance and publishing."""
