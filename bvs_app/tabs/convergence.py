from .about_data import show

__all__ = ["show"]
