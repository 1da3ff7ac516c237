"""The public interface for scripts and plugins: these modules, and guardband.uncertainty."""
