"""The methods of proof. Each file holds one: the lemma that it gives, and the search for that lemma."""
