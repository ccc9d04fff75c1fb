"""`streamlit run app.py` opens Treebank Explorer."""

from explorer.app.main import main

main()
