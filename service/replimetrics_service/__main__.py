"""``python -m replimetrics_service`` is the command ``replimetrics``."""

if __name__ == "__main__":
    from .cli import main

    main()
