"""Makes up for what a computer may lack: Python, standard streams, or usable folders."""
