"""The paper's method, and the two baselines that it is compared with.

| file | in the paper | what it holds |
|---|---|---|
| two_stage.py | section 5.6, and its flowchart | the method: start here |
| genes.py | 5.2, the encoding; 5.3, the mutation | a particle's genes, and their mutation |
| swarm.py | 5.1 and 5.3, equation (16) | the main loop, with personal and global bests |
| greedy.py | 5.4, the ranking of suppliers | the greedy allocator |
| penalty.py | 5.5, equation (18) | the objective plus penalised violations |
| start.py | 5.6, the first step | the first swarm, under both readings |
| baseline_gpso.py, baseline_ga.py | 7 | the baselines |
| baseline_genes.py | 5.2 and 7 | their chromosome, and its mutation |
| purchase_genes.py | 5.2 and 7 | what they buy, under both readings |

The model's equations, from section 4, are in `model/referee.py`, and the filling of offers is in
`model/allocation.py`. `methods/fast.py` gets the same scores sooner, and follows any change here.
"""
