"""The journal and the types that it stores."""
