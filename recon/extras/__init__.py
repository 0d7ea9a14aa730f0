"""The other jobs, each whole in a folder. The main job reaches them only through `recon.base.extras`."""
