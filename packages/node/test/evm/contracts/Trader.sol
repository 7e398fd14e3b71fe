pragma solidity ^0.8.28;

interface CoreWriter {
    function sendRawAction(bytes calldata data) external;
}

/// Buys ETH at up to 1% above the oracle.
contract Trader {
    struct Position {
        int64 szi;
        uint64 entryNtl;
        int64 isolatedRawUsd;
        uint32 leverage;
        bool isIsolated;
    }

    uint32 constant ETH = 1;
    uint256[] ballast;

    /// Each slot costs 22,100 gas, so enough of them need a big block.
    constructor(uint256 slots) {
        for (uint256 at = 1; at <= slots; at++) ballast.push(at);
    }

    function oraclePx() public view returns (uint64) {
        (bool isRead, bytes memory answer) = address(0x807).staticcall(abi.encode(ETH));
        require(isRead, "no oracle");
        return abi.decode(answer, (uint64));
    }

    function position() external view returns (Position memory) {
        (, bytes memory answer) = address(0x800).staticcall(abi.encode(address(this), uint16(ETH)));
        return abi.decode(answer, (Position));
    }

    /// ETH's price has two decimals in the precompile, and eight in an order.
    function buy(uint64 sz) external {
        uint64 px = oraclePx() * 1e6 * 101 / 100;
        bytes memory order = abi.encode(ETH, true, px, sz, false, uint8(3), uint128(0));
        CoreWriter(0x3333333333333333333333333333333333333333).sendRawAction(bytes.concat(hex"01000001", order));
    }

    function requireBelow(uint64 px) external {
        ballast.push(px);
        require(oraclePx() < px, "too dear");
    }
}
