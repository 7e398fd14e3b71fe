pragma solidity ^0.8.28;

import {Token} from "./Token.sol";

/// At 0x5555…5555.
contract WrappedHype is Token {
    event Deposit(address indexed user, uint256 value);
    event Withdrawal(address indexed user, uint256 value);

    receive() external payable {
        deposit();
    }

    fallback() external payable {
        deposit();
    }

    function deposit() public payable {
        balanceOf[msg.sender] += msg.value;
        emit Deposit(msg.sender, msg.value);
    }

    /// It passes on only the gas stipend, as mainnet's does.
    function withdraw(uint256 value) external {
        debit(msg.sender, value);
        (bool isPaid,) = msg.sender.call{value: value, gas: value == 0 ? 2300 : 0}("");
        require(isPaid);
        emit Withdrawal(msg.sender, value);
    }

    function totalSupply() external view returns (uint256) {
        return address(this).balance;
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        bool isUnlimited = from == msg.sender || allowance[from][msg.sender] == type(uint256).max;
        if (!isUnlimited) spend(from, value);
        move(from, to, value);
        return true;
    }
}
