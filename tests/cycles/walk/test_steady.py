from pytest import approx

import cyclemod


def test_pi_of_rates_is_the_share_of_time():
    network = cyclemod.read([("slow", "fast", 1), ("fast", "slow", 9)], kind="rates")
    assert dict(zip(network.nodes, network.walk.pi, strict=True)) == approx(
        {"slow": 0.9, "fast": 0.1}
    )


def test_flows_keep_their_unit_and_report_imbalance(run, file):
    balanced = run(
        file("a,b,700\nb,a,200\nb,c,500\nc,a,500\n"), "--flows", "--exact", "--method", "q"
    )
    assert balanced.table("cycles")["weight"].tolist() == approx([500, 200])
    assert balanced.summary["imbalance"] == approx(0)
    assert "balanced" not in balanced.message
    uneven = run(file("a,b,30\nb,a,10\n"), "--flows", "--method", "q")
    assert uneven.summary["imbalance"] == approx(0.5)
    assert "not balanced" in uneven.message
